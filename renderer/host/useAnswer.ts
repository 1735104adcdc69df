import { useEffect, useState } from 'react';
import { messageOf } from '../../app/errors';

export interface Answer<T> {
  value?: T;
  error?: string;
  waiting: boolean;
}

/** Asks again, and cancels the last question, whenever `ask` changes. The last answer stays until the next is there. */
export function useAnswer<T>(ask: (signal: AbortSignal) => Promise<T>): Answer<T> {
  const [settled, setSettled] = useState<{ ask?: unknown; value?: T; error?: string }>({});
  useEffect(() => {
    const controller = new AbortController();
    const settle = (outcome: { value?: T; error?: string }): void => {
      if (!controller.signal.aborted) setSettled({ ask, ...outcome });
    };
    ask(controller.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [ask]);
  return { value: settled.value, error: settled.error, waiting: settled.ask !== ask };
}
