/** A plug-in that is part of the host, and runs in its thread. */
export interface BuiltinPlugin {
  /** As `plugin.json` would hold it. */
  manifest: { id: string; [key: string]: unknown };
  /** What the manifest's classes name. Called on first use. */
  load(): Promise<Record<string, unknown>>;
}
