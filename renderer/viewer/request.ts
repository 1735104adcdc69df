export type ViewerMode = 'text' | 'hex' | 'image';

export interface ViewerRequest {
  mode: ViewerMode;
  line?: number;
  offset?: number;
  follow?: boolean;
  asRoot?: boolean;
}

/** Opens the same file in another mode's tab. */
export type Reopen = (request: ViewerRequest) => void;
