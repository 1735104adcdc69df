import { type FindRequest, findAll } from './find-all';

addEventListener('message', ({ data }: MessageEvent<FindRequest>) => postMessage(findAll(data)));
