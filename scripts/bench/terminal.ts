import type { Report } from './measure';

export async function benchTerminal(_report: Report): Promise<void> {}
