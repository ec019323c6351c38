import job from '../core.mjs';

globalThis.run = job;
