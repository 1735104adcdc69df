export { generateCommand } from './command';
export { generateSelection } from './dialog/action';
