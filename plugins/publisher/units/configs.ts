import { quote, refusal } from '../../shared/refusal';
import { combine, platformFilters } from '../formats/filter';
import { commaList } from '../formats/text';

/** A platform. A part that is left out is any. */
export interface Config {
  /** Such as `gtk.linux.x86_64`. */
  name: string;
  ws?: string;
  os?: string;
  arch?: string;
  filter?: string;
}

export function parseConfigs(text = ''): Config[] {
  const names = commaList(text).map((name) => (/^(any|all)$/i.test(name) ? 'ANY.ANY.ANY' : name));
  return [...new Set(names.length > 0 ? names : ['ANY.ANY.ANY'])].map((name) => {
    if (!/^\w+\.\w+\.\w+$/.test(name))
      throw refusal('usage', `${quote(name)} is no configuration. Write ws.os.arch, such as gtk.linux.x86_64.`);
    const [ws, os, arch] = name.split('.').map((part) => (/^any$/i.test(part) ? undefined : part));
    return { name, ws, os, arch, filter: combine('&', platformFilters({ ws, os, arch })) };
  });
}
