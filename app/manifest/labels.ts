import { normalizeAccelerator } from '../menus/accelerators';

/** Takes Eclipse's marks out of a label: `&` before a mnemonic, and an accelerator after a tab or an `@`. */
export function splitLabel(written: string): { label: string; accelerator?: string } {
  const tab = written.lastIndexOf('\t');
  const cut = tab > 0 ? tab : written.lastIndexOf('@');
  const keys = cut > 0 ? normalizeAccelerator(written.slice(cut + 1)) : undefined;
  // `Mail root@home` has no accelerator.
  const accelerator = tab > 0 || /.\+|^F\d/.test(keys ?? '') ? keys : undefined;
  const label = (tab > 0 || accelerator ? written.slice(0, cut) : written)
    .replace(/\(&\w\)/g, '')
    .replace(/&(\S)/g, '$1')
    .trim();
  return { label: label || written, ...(accelerator && { accelerator }) };
}
