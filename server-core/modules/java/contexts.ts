/** The contexts of installed bundles, and the extenders that create them. */
import type { Contents } from '../../artifacts/contents/contents';
import type { Limits } from '../../artifacts/limits';
import { readerOf } from '../../artifacts/modular/bundle-facts';
import { readDeclaredServices, type DeclaredService } from '../../artifacts/modular/declared-services';
import { isWebModule, readSpringModule, type SpringModule } from '../../artifacts/modular/web-module';
import { nameOf } from '../../osgi/bundle';
import { CONTEXT_KINDS, EXTENDER, provides, type ContextKind } from '../../osgi/extenders';
import type { InstalledBundle } from '../install/installed-bundle';
import type { RevisionWiring } from '../provision/revision-wiring';

function kindsOf({ facts }: InstalledBundle): readonly ContextKind[] {
  return facts.contexts ?? [];
}

export function hasContexts(installed: InstalledBundle): boolean {
  return kindsOf(installed).length > 0;
}

/** The id of the extender that the bundle is wired to for each of its contexts, or '' for a context that has none. */
export function extendersOf(installed: InstalledBundle): Partial<Record<ContextKind, string>> {
  return Object.fromEntries(
    kindsOf(installed).map((kind) => {
      const wire = installed.wires.find(
        ({ capability }) => capability.namespace === EXTENDER && nameOf(capability) === kind,
      );
      return [kind, wire?.installed?.id ?? ''];
    }),
  );
}

export function lacksSpringExtender(installed: InstalledBundle): boolean {
  return extendersOf(installed)['spring.dm'] === '' && !springModuleOf(installed);
}

export function kindsExtendedBy({ bundle }: InstalledBundle): ContextKind[] {
  return CONTEXT_KINDS.filter((kind) => provides(bundle, EXTENDER, kind));
}

export function springModuleOf(installed: InstalledBundle): SpringModule | undefined {
  const headers = readerOf(installed.facts.headers);
  return kindsOf(installed).includes('spring.dm') && isWebModule(headers.manifest)
    ? readSpringModule(headers)
    : undefined;
}

export async function declaredServicesOf(
  installed: InstalledBundle,
  contents: Contents,
  limits: Limits,
): Promise<DeclaredService[]> {
  if (!hasContexts(installed)) return [];
  return readDeclaredServices(contents, readerOf(installed.facts.headers).manifest, limits);
}

/** A restart stops the bundles in place, and with them the contexts that the old revision's requests use. */
export function closesOnRestart({ bundles }: RevisionWiring): boolean {
  return bundles.flatMap(kindsExtendedBy).some((kind) => kind !== 'osgi.component');
}
