/**
 * Calls `listener` at the first SIGINT and the first SIGTERM. A second one of a kind ends the process. With
 * `process.once`, write-file-atomic would see no other listener during a write, and end the process at the first.
 */
export function onInterrupt(listener: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    const heard = (): void => {
      setImmediate(() => process.off(signal, heard));
      listener();
    };
    process.on(signal, heard);
  }
}
