import { type FormEvent, type ReactNode, useCallback, useState } from 'react';
import type { FormValues } from '../../app/api/types/ui';
import { initialValues } from '../../app/forms/values';
import { printableLines } from '../../app/text/printable';
import type { TreeNode } from '../../app/tree/nodes';
import { Fields } from '../forms/Fields';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { NoteLine } from '../listings/NoteLine';
import { attempt, showMessage } from '../status/store';
import { Facts } from '../widgets/Facts';

/** A plug-in's property page. `nodeText` is the node as JSON, so that an equal node asks nothing again. */
export function PageView({ page, nodeText }: { page: string; nodeText: string }): ReactNode {
  const ask = useCallback(
    (signal: AbortSignal) => call('propertyPage', { page, node: JSON.parse(nodeText) as TreeNode }, { signal }),
    [page, nodeText],
  );
  const { value: content, error } = useAnswer(ask);
  const [edited, setEdited] = useState<FormValues>();
  if (error) return <NoteLine note={{ tone: 'error', text: error }} />;
  if (!content) return <p className="empty">Loading…</p>;
  const values = edited ?? initialValues(content.fields ?? []);

  function apply(event: FormEvent): void {
    event.preventDefault();
    attempt('Apply', async (signal) => {
      await call('applyPropertyPage', { page, node: JSON.parse(nodeText) as TreeNode, values }, { signal });
      showMessage({ text: 'Applied.', severity: 'info' });
    });
  }

  return (
    <form onSubmit={apply}>
      <Facts facts={content.facts} />
      {content.text && <pre>{printableLines(content.text)}</pre>}
      {content.fields && <Fields fields={content.fields} values={values} errors={{}} onChange={setEdited} />}
      {content.canApply && (
        <button type="submit" className="primary" disabled={!edited}>
          Apply
        </button>
      )}
    </form>
  );
}
