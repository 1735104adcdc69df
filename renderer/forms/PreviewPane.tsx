import { ChevronRight, LoaderCircle } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import { delay } from '../../app/abort';
import type { FormValues, Preview } from '../../app/api/types/ui';
import { printable, printableLines } from '../../app/text/printable';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { NodeLabel } from '../list/NodeLabel';
import { NoteLine } from '../listings/NoteLine';
import { DiffText } from './DiffText';
import { SourceText } from './SourceText';

const REST_MS = 250;

function Item({
  label,
  detail,
  icon = '',
  text,
  diff,
  open = false,
}: NonNullable<Preview['items']>[number]): ReactNode {
  const [isOpen, setOpen] = useState(open);
  const line = <NodeLabel label={label} detail={detail} icon={icon} />;
  if (!text && !diff) return <li className="item">{line}</li>;
  return (
    <li>
      <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary className="item">
          <ChevronRight className="fold" aria-hidden />
          {line}
        </summary>
        {text && <pre>{printableLines(text)}</pre>}
        {diff && isOpen && <DiffText diff={diff} />}
      </details>
    </li>
  );
}

export function PreviewPane({
  form,
  values,
  isReady,
}: {
  form: number;
  values: FormValues;
  isReady: boolean;
}): ReactNode {
  const ask = useCallback(
    async (signal: AbortSignal) => {
      await delay(REST_MS, signal);
      return isReady ? call('previewForm', { form, values }, { signal }) : undefined;
    },
    [form, values, isReady],
  );
  const { value: preview, error, waiting } = useAnswer(ask);
  return (
    <section className={preview?.large ? 'preview large' : 'preview'} aria-label="Preview" aria-busy={waiting}>
      <header aria-live="polite">
        {printable(preview?.summary ?? 'Preview')}
        {waiting && <LoaderCircle className="spin" aria-hidden />}
      </header>
      <div className="preview-body" tabIndex={preview?.items?.length || preview?.source ? 0 : undefined}>
        {error && <NoteLine note={{ tone: 'error', text: error }} />}
        {!preview && !error && !waiting && <p className="empty">Fill in the fields to see it.</p>}
        {preview?.problems?.map((text, index) => (
          <NoteLine key={index} note={{ tone: 'warning', text }} />
        ))}
        {preview?.items && (
          <ul>
            {preview.items.map((item, index) => (
              <Item key={`${index} ${item.label}`} {...item} />
            ))}
          </ul>
        )}
        {preview?.text && <pre>{printableLines(preview.text)}</pre>}
        {preview?.source && <SourceText {...preview.source} />}
      </div>
    </section>
  );
}
