import type { BuildState } from '../api/types/builds';

export const STEP_TITLES = {
  preprocess: 'Preprocess',
  localization: 'Localization',
  compile: 'Compile',
  preverification: 'Preverification',
  packaging: 'Packaging',
  obfuscation: 'Obfuscation',
  signing: 'Signing',
};

export type StepName = keyof typeof STEP_TITLES;

export const STEP_NAMES = Object.keys(STEP_TITLES) as StepName[];

export const isDeploymentOnly = (step: StepName): boolean => step === 'obfuscation' || step === 'signing';

/** Either the hooks are called with `state`, or the commands of `step` run. */
export type Move = { state: BuildState; step?: StepName } | { state?: undefined; step: StepName };

function around(step: StepName, inner: Move[] = []): Move[] {
  const name = step.toUpperCase() as Uppercase<StepName>;
  return [{ state: `PRE_${name}`, step }, { step }, ...inner, { state: `POST_${name}`, step }];
}

/** Packaging runs before what it encloses, as that works on the package. */
export function sequenceOf(deployment: boolean): Move[] {
  return [
    { state: 'PRE_BUILD' },
    ...around('preprocess'),
    ...around('localization'),
    ...around('compile'),
    ...around('preverification'),
    ...around('packaging', deployment ? [...around('obfuscation'), ...around('signing')] : []),
    { state: 'POST_BUILD' },
  ];
}
