import type { ReactNode } from 'react';
import type { Result } from '../../app/contract/calls';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { attempt, showMessage } from '../status/store';
import { Page } from '../views/Page';
import { Facts } from '../widgets/Facts';
import { showLog } from './show-log';

const ask = (): Promise<Result<'about'>> => call('about', {});

export default function AboutView(): ReactNode {
  const { value, error } = useAnswer(ask);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(value?.facts.map((fact) => `${fact.label}: ${fact.value}`).join('\n') ?? '');
    showMessage({ text: 'The details are on the clipboard.', severity: 'info' });
  };
  return (
    <Page title="About Yonder" lead="Every machine you work on, in one tree.">
      {value ? (
        <div className="card about">
          <Facts facts={value.facts} />
          <div className="buttons">
            <button type="button" onClick={() => attempt('Copy', copy)}>
              Copy Details
            </button>
            <button type="button" onClick={showLog}>
              Show Log
            </button>
          </div>
        </div>
      ) : (
        <p className="empty">{error ?? 'Loading…'}</p>
      )}
    </Page>
  );
}
