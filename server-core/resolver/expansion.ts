import { getOrAdd } from '../api/collections';
import { scalarsOf } from '../osgi/attributes';
import {
  answersTo,
  exportsOf,
  labelOf,
  nameOf,
  PACKAGE,
  type BulkImport,
  type Bundle,
  type Library,
  type Requirement,
} from '../osgi/bundle';
import { highest } from '../osgi/version';
import { VersionRange } from '../osgi/version-range';
import type { BundleProblem } from './bundle-problem';
import type { BundleState, Catalogue } from './catalogue';
import { missingBundleImport, missingLibrary } from './explain/missing-imports';
import { mergeImports } from './import-merging';
import { findBundleMismatch } from './matching';
import { confineToScope } from './scoping';

export interface Expansion {
  readonly requirements: Requirement[];
  readonly problems: BundleProblem[];
  readonly warnings: string[];
}

/** Bundles being deployed come before running ones, since the author built against them. */
const SEARCH_ORDER: readonly BundleState[] = ['deploying', 'running', 'repository'];

/** Turns Import-Bundle, Import-Library, `import-scope` and a scope into plain requirements. */
export class Expander {
  private readonly ownExpansions = new Map<Bundle, Expansion>();

  constructor(private readonly catalogue: Catalogue) {}

  expand(bundle: Bundle): Expansion {
    const own = this.expandOwn(bundle);
    const members = this.catalogue.applicationMembersOf(bundle).filter(({ scope }) => scope === bundle.scope);
    const promoted = members
      .filter((member) => member !== bundle)
      .flatMap((member) =>
        this.expandOwn(member)
          .requirements.filter(({ isPromoted }) => isPromoted)
          .filter(({ attributes }) => attributes.get('bundle-symbolic-name') !== bundle.name)
          .map((requirement) => ({ ...requirement, route: `${requirement.route} of ${labelOf(member)}` })),
      );
    const { merged, clashes } = mergeImports([...own.requirements, ...promoted]);
    const all = [...merged, ...this.expandImplied(bundle, merged)];
    return {
      ...own,
      requirements: bundle.scope === undefined ? all : all.map((each) => confineToScope(each, members)),
      problems: [...own.problems, ...clashes],
    };
  }

  /** An implied import never overrides the bundle's own import or export of that package. */
  private expandImplied(bundle: Bundle, stated: readonly Requirement[]): Requirement[] {
    const { implied } = bundle;
    if (!implied || !this.catalogue.ext) return [];
    const expansion: Expansion = { requirements: [...implied.requirements], problems: [], warnings: [] };
    for (const clause of implied.bundleImports) this.importBundle(bundle, clause, undefined, expansion);
    const taken = new Set([...stated.map(({ name }) => name), ...exportsOf(bundle).map(nameOf)]);
    return expansion.requirements
      .filter(({ namespace, name }) => namespace !== PACKAGE || (!taken.has(name) && taken.add(name)))
      .map((requirement) => ({ ...requirement, isImplied: true, route: `implied ${requirement.route}` }));
  }

  private expandOwn(bundle: Bundle): Expansion {
    return getOrAdd(this.ownExpansions, bundle, () => {
      const expansion = {
        requirements: [...bundle.requirements],
        problems: [],
        warnings: [],
      };
      for (const clause of bundle.bundleImports) this.importBundle(bundle, clause, undefined, expansion);
      for (const clause of bundle.libraryImports) this.importLibrary(bundle, clause, expansion);
      return expansion;
    });
  }

  private importLibrary(importer: Bundle, clause: BulkImport, expansion: Expansion): void {
    const { libraries } = this.catalogue;
    const fitting = libraries.filter(
      ({ name, version }) => name === clause.name && clause.range.includes(version),
    );
    const library = highest(fitting, ({ isExt }) => !isExt) ?? highest(fitting, () => true);
    if (!library) {
      if (!clause.isOptional) expansion.problems.push(missingLibrary(clause, libraries));
      return;
    }
    for (const member of library.members)
      if (member.name !== importer.name) this.importBundle(importer, member, library, expansion);
  }

  private importBundle(
    importer: Bundle,
    clause: BulkImport,
    library: Library | undefined,
    expansion: Expansion,
  ): void {
    const target = this.findBundle(importer, clause, library?.isExt ?? importer.isExt);
    if (!target) {
      if (!clause.isOptional)
        expansion.problems.push(missingBundleImport(importer, clause, library, this.catalogue));
      return;
    }
    const route = library
      ? `Import-Library ${labelOf(library)}, member ${labelOf(target)}`
      : `Import-Bundle ${labelOf(target)}`;
    const imports = [...importsOfEverythingIn(target), ...(target.reexports ?? [])].map((each) => ({
      ...each,
      isPromoted: clause.isPromoted,
      route,
    }));
    for (const requirement of imports) expansion.requirements.push(requirement);
    const overlap = imports.find(({ name }) =>
      this.catalogue.named(PACKAGE, name).some(({ bundle }) => bundle.isSystem),
    );
    if (overlap && !target.isSystem && !target.isExt)
      expansion.warnings.push(
        `${route} brings ${overlap.name}, which the Java platform exports too. Import-Package would let both be used.`,
      );
  }

  private findBundle(
    importer: Bundle,
    { name, range }: BulkImport,
    isForExt: boolean | undefined,
  ): Bundle | undefined {
    const { catalogue } = this;
    const all = catalogue
      .bundlesNamed(name)
      .filter((bundle) => answersTo(bundle, name, range) && !findBundleMismatch(importer, bundle));
    // The bundles of `ext` were made for each other, and for anyone else they are the last resort.
    const preferred = all.filter(({ isExt }) => isExt === isForExt);
    const fitting = preferred.length > 0 ? preferred : all;
    return [
      highest(fitting, (bundle) => bundle.scope !== undefined),
      ...SEARCH_ORDER.map((state) => highest(fitting, (bundle) => catalogue.stateOf(bundle) === state)),
    ].find(Boolean);
  }
}

/** A package that is exported twice is imported once, by the attributes of its first export. */
function importsOfEverythingIn(target: Bundle): (Omit<Requirement, 'route'> & { name: string })[] {
  const firstExports = new Map(
    exportsOf(target)
      .toReversed()
      .map((capability) => [nameOf(capability), capability]),
  );
  return [...firstExports].toReversed().map(([name, { attributes, mandatory }]) => ({
    namespace: PACKAGE,
    name,
    attributes: new Map<string, string | VersionRange>([
      ...mandatory.map((key): [string, string | VersionRange] => [
        key,
        key === 'version' ? VersionRange.ANY : String(scalarsOf(attributes.get(key))[0]),
      ]),
      ['bundle-symbolic-name', target.name],
      ['bundle-version', VersionRange.exactly(target.version)],
    ]),
    isOptional: false,
  }));
}
