import type { ReactNode } from 'react';
import type { Arguments, CallName } from '../../app/contract/calls';
import { call } from '../host/client';
import { attempt } from '../status/store';

export function Page({
  title,
  lead,
  tools,
  children,
}: {
  title: string;
  lead?: string;
  tools?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="page" tabIndex={-1}>
      <header>
        <div>
          <h2>{title}</h2>
          {lead && <p>{lead}</p>}
        </div>
        {tools && <div className="buttons">{tools}</div>}
      </header>
      {children}
    </div>
  );
}

export function request<Name extends CallName>(title: string, name: Name, args: Arguments<Name>): void {
  attempt(title, (signal) => call(name, args, { signal }));
}

interface CallButtonProps<Name extends CallName> {
  label: string;
  name: Name;
  args: Arguments<Name>;
  className?: string;
}

/** A button that asks the host for one thing. */
export function CallButton<Name extends CallName>({ label, name, args, className }: CallButtonProps<Name>): ReactNode {
  return (
    <button type="button" className={className} onClick={() => request(label.replace(/…$/, ''), name, args)}>
      {label}
    </button>
  );
}
