export interface ImportReport {
  /** How many were added. */
  connections: number;
  filters: number;
  pools: number;
  /** User actions and compile commands, if there are any. They wait for approval. */
  commands?: number;
  /** One line for each thing that was added. */
  added: string[];
  skipped: { kind: string; name: string; reason: string }[];
}
