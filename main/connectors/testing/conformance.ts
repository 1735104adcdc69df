import { describe } from 'vitest';
import type { Subject } from './case-folder';
import { describeChanges } from './conformance-changes';
import { describeListing } from './conformance-listing';

/** What every file provider must do. */
export function describeConformance(subject: () => Subject): void {
  describe('looking', () => describeListing(subject));
  describe('working', () => describeChanges(subject));
}
