import type { VIEWER_CALLS } from '../../app/contract/viewer';
import type { Handlers } from '../window/call';

const views = async (): Promise<Handlers<keyof typeof VIEWER_CALLS>> => (await import('./views')).VIEWS;

export const VIEWER_HANDLERS: Handlers<keyof typeof VIEWER_CALLS> = {
  openView: async (args, call) => (await views()).openView(args, call),
  readView: async (args, call) => (await views()).readView(args, call),
  followView: async (args, call) => (await views()).followView(args, call),
  findInView: async (args, call) => (await views()).findInView(args, call),
  findLineInView: async (args, call) => (await views()).findLineInView(args, call),
};
