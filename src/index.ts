export { LcdError } from './errors.js';
