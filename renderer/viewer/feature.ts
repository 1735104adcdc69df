import { isBinary } from '../../app/menus/file-kinds';
import type { ResourceNode, TreeNode } from '../../app/tree/nodes';
import type { Feature } from '../feature';
import { imageTypeOf } from './image-types';
import { openViewer, restoreViewer } from './open';
import type { ViewerRequest } from './request';

function opening(requestFor: (node: ResourceNode) => ViewerRequest): (nodes: TreeNode[]) => void {
  return ([node]) => {
    if (node?.kind !== 'resource') return;
    openViewer({ connection: node.connection, path: node.resource.absoluteName }, requestFor(node));
  };
}

export const viewerFeature: Feature = {
  actions: {
    'yonder.view': opening(({ resource }) => ({
      mode: imageTypeOf(resource.name) ? 'image' : isBinary(resource) && resource.name.includes('.') ? 'hex' : 'text',
    })),
    'yonder.follow': opening(() => ({ mode: 'text', follow: true })),
    'yonder.openAsHex': opening(() => ({ mode: 'hex' })),
  },
  restoreTab: restoreViewer,
};
