/** The module layer's rules, written as plainly as can be and tried on every wiring. This search shares no code with the resolver. */

export interface Need {
  kind: 'import' | 'require';
  name: string;
  versions: [lowest: number, highest: number];
  isOptional: boolean;
  isReexported: boolean;
}

export interface Module {
  name: string;
  version: number;
  isSingleton: boolean;
  exports: { name: string; version: number; uses: string[] }[];
  needs: Need[];
}

export type Choices = Map<Need, Module | undefined>;

export function candidatesFor({ kind, name, versions: [lowest, highest] }: Need, modules: Module[]) {
  const fits = (offer: { name: string; version: number }) =>
    offer.name === name && offer.version >= lowest && offer.version <= highest;
  return modules.filter((module) => (kind === 'import' ? module.exports.some(fits) : fits(module)));
}

export function installedBy(root: Module, choices: Choices) {
  const installed = new Set([root]);
  for (const { needs } of installed)
    for (const need of needs) if (choices.get(need)) installed.add(choices.get(need)!);
  return [...installed];
}

export function hasSolution(root: Module, modules: Module[], choices: Choices = new Map()): boolean {
  const open = installedBy(root, choices)
    .flatMap(({ needs }) => needs)
    .find((need) => !choices.has(need));
  if (!open) return isValid(root, choices);
  // No choice can mend this, so there is no need to try them all.
  const isHopeless = (need: Need) => !need.isOptional && candidatesFor(need, modules).length === 0;
  if (installedBy(root, choices).some(({ needs }) => needs.some(isHopeless))) return false;
  const options = [...candidatesFor(open, modules), ...(open.isOptional ? [undefined] : [])];
  return options.some((option) => hasSolution(root, modules, new Map(choices).set(open, option)));
}

export function isValid(root: Module, choices: Choices) {
  const installed = installedBy(root, choices);
  const exported = (module: Module, name: string) => module.exports.filter((each) => each.name === name);
  const importedFrom = (module: Module, name: string) => {
    const provider = choices.get(module.needs.find((need) => need.kind === 'import' && need.name === name)!);
    return provider === module ? undefined : provider;
  };
  const required = (module: Module, onlyReexported: boolean) =>
    module.needs
      .filter((need) => need.kind === 'require' && (need.isReexported || !onlyReexported))
      .flatMap((need) => choices.get(need) ?? []);

  function sourcesOf(viewer: Module, name: string) {
    const sources = new Set<Module>();
    const visited = new Set([viewer]);
    const load = (module: Module) => {
      const holder = importedFrom(module, name) ?? module;
      required(holder, false).forEach(ask);
      if (exported(holder, name).length > 0) sources.add(holder);
    };
    const ask = (module: Module) => {
      if (visited.has(module)) return;
      visited.add(module);
      if (exported(module, name).length > 0) load(module);
      else required(module, true).forEach(ask);
    };
    load(viewer);
    return [...sources];
  }

  const packages = [...new Set(installed.flatMap(({ exports }) => exports.map(({ name }) => name)))];
  const isConsistent = (viewer: Module) => {
    const seen = packages.flatMap((name) =>
      sourcesOf(viewer, name).flatMap((source) => exported(source, name)),
    );
    const reached = new Set(seen);
    for (const offer of reached) {
      const owner = installed.find(({ exports }) => exports.includes(offer))!;
      for (const used of offer.uses) {
        const [mine, theirs] = [sourcesOf(viewer, used), sourcesOf(owner, used)];
        if (!mine.every((each) => theirs.includes(each)) && !theirs.every((each) => mine.includes(each)))
          return false;
        for (const source of theirs) for (const next of exported(source, used)) reached.add(next);
      }
    }
    return true;
  };

  const singletons = installed.filter(({ isSingleton }) => isSingleton).map(({ name }) => name);
  const usesOnlyKeptExports = ({ needs }: Module) =>
    needs.every(
      (need) => need.kind !== 'import' || !choices.get(need) || !importedFrom(choices.get(need)!, need.name),
    );
  return (
    new Set(singletons).size === singletons.length &&
    installed.every(usesOnlyKeptExports) &&
    installed.every(isConsistent)
  );
}
