import type { Command } from 'commander';

export function addFindCommand(_program: Command): void {}
