import type { ReactNode } from 'react';
import { nameOf, type Side } from './side';

export default function CompareView({ left, right }: { left: Side; right: Side }): ReactNode {
  return <p>{`${nameOf(left)} ↔ ${nameOf(right)}`}</p>;
}
