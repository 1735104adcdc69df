import type { ActionContext, FormValues, Preview } from '../../app/api';
import { textIn } from '../shared/form-values';
import { refusal } from '../shared/refusal';
import { type Catalog, describeUnit, entriesIn, type Listed, readCatalog } from './catalog';
import { counted } from './formats/text';
import { below, nameOf, selectedPlace, shown } from './place';

const MOST_SHOWN = 300;
const KINDS: Record<Listed['kind'], { label: string; icon: string }> = {
  category: { label: 'Categories', icon: 'tag' },
  product: { label: 'Products', icon: 'window' },
  feature: { label: 'Features', icon: 'archive' },
  bundle: { label: 'Bundles', icon: 'plugin' },
  other: { label: 'Others', icon: 'settings' },
};

function matches({ units }: Catalog, values: FormValues): Listed[] {
  const [kind, within] = [textIn(values, 'kind'), textIn(values, 'within')];
  const words = textIn(values, 'find').toLowerCase().split(/\s+/);
  const linesOf = ({ id, version, name, unit }: Listed): string[] =>
    within === 'requires' || within === 'provides' ? entriesIn(unit, within) : [`${id} ${version} ${name ?? ''}`];
  const fits = (line: string): boolean => words.every((word) => line.toLowerCase().includes(word));
  return units.filter((one) => (kind === 'all' || one.kind === kind) && (words[0] === '' || linesOf(one).some(fits)));
}

function previewOf(catalog: Catalog, values: FormValues): Preview {
  const found = matches(catalog, values);
  const all = counted(catalog.units.length, 'unit');
  const cut = found.length > MOST_SHOWN ? [`The first ${MOST_SHOWN} are shown. Type in Find to see others.`] : [];
  const none = catalog.units.length > 0 ? 'No unit matches.' : 'The repository is empty.';
  return {
    large: true,
    summary: found.length === catalog.units.length ? all : `${found.length.toLocaleString('en-US')} of ${all}`,
    problems: [...catalog.problems, ...cut],
    text: found.length > 0 ? undefined : none,
    items: found.slice(0, MOST_SHOWN).map((one) => ({
      label: one.id,
      detail: one.version,
      icon: KINDS[one.kind].icon,
      text: describeUnit(one),
    })),
  };
}

export async function browseUnits(context: ActionContext): Promise<void> {
  const folder = below(await selectedPlace(context), '..');
  const catalog = await context.ui.progress(`Reading ${nameOf(folder)}`, ({ signal }) => readCatalog(folder, signal));
  const kinds = Object.entries(KINDS).filter(([kind]) => catalog.units.some((one) => one.kind === kind));
  await context.ui.form({
    title: `Units of ${catalog.name ?? nameOf(folder)}`,
    message: shown(folder),
    fields: [
      { id: 'find', type: 'text', label: 'Find' },
      {
        id: 'within',
        type: 'choice',
        label: 'In',
        choices: [
          { value: 'names', label: 'Ids, names and versions' },
          { value: 'requires', label: 'What they require' },
          { value: 'provides', label: 'What they provide' },
        ],
      },
      {
        id: 'kind',
        type: 'choice',
        label: 'Show',
        choices: [{ value: 'all', label: 'All units' }, ...kinds.map(([value, { label }]) => ({ value, label }))],
      },
    ],
    submitLabel: 'Open XML',
    preview: (values) => previewOf(catalog, values),
    async submit(values) {
      const [first] = matches(catalog, values);
      if (!first) throw refusal('not-found', 'There is no unit to open.');
      const { file, unit } = first;
      const path = file.path.endsWith('.jar') ? `${file.path}/content.xml` : file.path;
      if (!path.endsWith('.xz')) return context.open({ connection: file.connection, path, line: unit.line });
      // Not awaited, as it may show only once this dialog is gone.
      context.ui.showText(`${first.id} ${first.version}`, unit.source ?? '').catch(() => {});
    },
  });
}
