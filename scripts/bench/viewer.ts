import type { Report } from './measure';

export async function benchViewer(_report: Report): Promise<void> {}
