import { Evaluation } from './evaluation';
import type { MenuEnvironment, Scope, Subject } from './model';

export function fitsScope(scope: Scope, selection: readonly Subject[], environment: MenuEnvironment): boolean {
  return new Evaluation(selection, environment).whatHides(scope) === undefined;
}
