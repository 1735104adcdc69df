export { browseUnits } from './browse';
export { p2 } from './command';
export { publishSelection } from './dialog';
