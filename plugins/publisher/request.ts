import type { Place } from './place';
import type { Config } from './units/configs';

export const PUBLISHERS = [
  'UpdateSitePublisher',
  'FeaturesAndBundlesPublisher',
  'ProductPublisher',
  'CategoryPublisher',
] as const;

export type Publisher = (typeof PUBLISHERS)[number];

/** What to publish and where, by the names of Eclipse's flags. The command and the dialog both make one. */
export interface Request {
  publisher: Publisher;
  metadataRepository: Place;
  artifactRepository?: Place;
  metadataRepositoryName?: string;
  artifactRepositoryName?: string;
  source?: Place;
  bundles?: Place[];
  features?: Place[];
  publishArtifacts?: boolean;
  append?: boolean;
  compress?: boolean;
  configs?: Config[];
  productFile?: Place;
  executables?: Place;
  flavor?: string;
  categoryDefinition?: Place;
  categoryQualifier?: string;
  categoryVersion?: string;
}

/** The part that says what to publish. */
export type Source = Omit<Request, 'metadataRepository'>;
