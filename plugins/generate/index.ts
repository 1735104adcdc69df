export { generateCommand } from './command';
