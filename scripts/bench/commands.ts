import type { Report } from './measure';

export async function benchCommands(_report: Report): Promise<void> {}
