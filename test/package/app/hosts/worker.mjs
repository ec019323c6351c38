import job from '../main.mjs';

export default {
  async test() {
    console.log(JSON.stringify({ ...(await job()), hasWeakReferences: 'WeakRef' in globalThis }));
  },
};
