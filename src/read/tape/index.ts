// The part `tape`. It changes no result, so dom4ts/core does without it and reads everything through saxes.
export { TapeWriter } from '../../write/xml/tape-writer.js';
export { MAX_TAPE_INPUT, readOntoTape, suitsTape } from './read-onto-tape.js';
