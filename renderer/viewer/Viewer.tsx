import { type ReactNode, useEffect, useState } from 'react';
import type { Place } from '../../app/transfers/model';
import { useExplorer } from '../host/store';
import { ContentView } from './ContentView';
import { ImageView } from './ImageView';
import { useLocation } from './Location';
import { ViewerModel } from './model';
import type { Reopen, ViewerMode, ViewerRequest } from './request';

interface Props {
  place: Place;
  mode: ViewerMode;
  /** Served whenever it is a new object. */
  request?: ViewerRequest;
  reopen: Reopen;
}

export function Viewer({ place, mode, request, reopen }: Props): ReactNode {
  const [model] = useState(() => new ViewerModel(place, mode));
  const { phase, error, view, asRoot } = model.use();
  const explorer = useExplorer();
  const name = useLocation(place);
  useEffect(() => request && model.open(request), [model, request]);
  useEffect(() => () => model.close(), [model]);

  if (phase === 'open' && view) {
    return mode === 'image' ? (
      <ImageView key={view} model={model} reopen={reopen} view={view} />
    ) : (
      <ContentView model={model} reopen={reopen} />
    );
  }
  const isRoot = asRoot || explorer.browsesAsRoot(place.connection);
  const offersRoot =
    phase === 'failed' && error?.code === 'denied' && !isRoot && explorer.mayHaveSudo(place.connection);
  return (
    <div className="viewer-notice empty" tabIndex={-1} data-pane>
      {phase === 'failed' ? (
        <p role="alert">{error?.message}</p>
      ) : (
        <p>{phase === 'opening' ? `Opening ${name}…` : name}</p>
      )}
      <div>
        {offersRoot && (
          <button type="button" className="primary" onClick={() => model.open({ ...request, asRoot: true })}>
            Open with sudo
          </button>
        )}
        <button
          type="button"
          onClick={() => (phase === 'opening' ? model.close() : model.open({ ...request, asRoot: false }))}
        >
          {phase === 'opening' ? 'Cancel' : phase === 'failed' ? 'Try Again' : 'Open'}
        </button>
      </div>
    </div>
  );
}
