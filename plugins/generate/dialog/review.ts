// The dialog between a run and its writes.
import { posix } from 'node:path';
import type { FileProblem, Form, Preview } from '../../../app/api';
import { textIn } from '../../shared/form-values';
import { checkUntouched } from '../output/commit';
import { isWritten, type Plan } from '../output/plan';
import type { Log } from '../run/log';
import { counted, STATUS_WORDS, tally } from '../summary';
import { diffOf } from './diff';

const MOST_FILES = 200;
const MOST_OPEN = 10;
const MOST_PROBLEMS = 5;

export function describeProblem({ path, line, column, message }: FileProblem): string {
  return `${[posix.basename(path), line, column].filter(Boolean).join(':')}: ${message}`;
}

/** The files to write come first. `filter` is a part of the names to list. */
export async function previewOf({ changes, folders }: Plan, { problems }: Log, filter = ''): Promise<Preview> {
  const fitting = changes.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  const listed = [...fitting.filter(isWritten), ...fitting.filter((change) => !isWritten(change))].slice(0, MOST_FILES);
  const items = listed.map(async (change, index) => ({
    label: change.name,
    detail: STATUS_WORDS[change.status],
    icon: change.status === 'failed' ? 'error' : 'file',
    open: index < MOST_OPEN,
    ...(isWritten(change) && (await diffOf(change))),
  }));
  const told = ['error', 'warning'].flatMap((kind) => problems.filter(({ severity }) => severity === kind));
  const notes = told.slice(0, MOST_PROBLEMS).map(describeProblem);
  if (told.length > notes.length) notes.push(`And ${told.length - notes.length} more, in Problems.`);
  const rest = fitting.length - listed.length;
  return {
    summary: [tally(changes), folders.length > 0 && counted(folders.length, 'new folder')].filter(Boolean).join(', '),
    large: true,
    items: await Promise.all(items),
    text: rest > 0 ? `And ${counted(rest, 'more file')}. Type a part of a name to see them.` : undefined,
    problems: notes,
  };
}

export function reviewForm(plan: Plan, log: Log): Form {
  const { errors } = log;
  return {
    title: 'Review Generated Files',
    message:
      errors > 0
        ? `The run had ${counted(errors, 'error')}, listed in Problems. A file with an error in it is left out.`
        : 'Nothing is written yet.',
    facts: [
      { label: 'Host', value: plan.target.located.connection.name },
      { label: 'Folder', value: plan.target.path },
    ],
    fields: plan.changes.length > MOST_FILES ? [{ id: 'filter', type: 'text', label: 'Show names with' }] : [],
    submitLabel: errors > 0 ? 'Write the Rest' : 'Write',
    danger: errors > 0,
    preview: (values) => previewOf(plan, log, textIn(values, 'filter')),
    submit: (_, { signal }) => checkUntouched(plan, signal),
  };
}
