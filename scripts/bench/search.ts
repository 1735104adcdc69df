import type { Report } from './measure';

export async function benchSearch(_report: Report): Promise<void> {}
