/** The element may be about to be drawn. */
export function focusById(id: string): void {
  const focus = (): void => document.getElementById(id)?.focus();
  if (document.getElementById(id)?.checkVisibility()) focus();
  else requestAnimationFrame(focus);
}
