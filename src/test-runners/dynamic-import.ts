/**
 * Awaits `attempt`, an `import()` of the package `name`. Jest refuses `import()` unless Node has an experimental flag,
 * so the package is then loaded outside its sandbox.
 */
export async function importPastJest<Exports>(name: string, attempt: () => Promise<Exports>): Promise<Exports> {
  try {
    return await attempt();
  } catch (refusal) {
    if (!String((refusal as { code?: unknown })?.code).startsWith('ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING'))
      throw refusal;
    const { constants, runInThisContext } = process.getBuiltinModule('node:vm');
    const options = { filename: __filename, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
    return (runInThisContext('(name) => import(name)', options) as (name: string) => Promise<Exports>)(name);
  }
}
