export interface ImportReport {
  /** How many were added. */
  connections: number;
  filters: number;
  pools: number;
  /** One line for each thing that was added. */
  added: string[];
  skipped: { kind: string; name: string; reason: string }[];
}
