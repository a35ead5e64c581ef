import type { Identity, ModuleInfo } from '../../api/application';
import { failure } from '../../api/failure';
import { identityOf, type Bundle } from '../../osgi/bundle';
import type { Place } from '../contents/contents';
import type { ApplicationIdentity } from './application-identity';
import type { BundleModule, Configuration, FoundMember } from './model';
import { nestedScopeFailure, scopeNameOf } from './scope-rules';

/** The bundles and configurations that have been gathered for one artifact. `ModularArtifact` explains the lists. */
export class MemberSet {
  readonly modules: ModuleInfo[] = [];
  readonly bundles: BundleModule[] = [];
  readonly shared: Bundle[] = [];
  readonly configurations: Configuration[] = [];
  readonly places = new Map<string, Place>();

  /** Returns false for a bundle that nested plans list again, which is collected only once. */
  addBundle(module: BundleModule, scope: ApplicationIdentity | undefined): boolean {
    const { info } = module;
    const bundle = scope ? { ...module.bundle, scope: scopeNameOf(scope) } : module.bundle;
    if (!scope && this.bundles.some((other) => identityOf(other.bundle) === identityOf(bundle))) return false;
    const holder = this.modules.find(
      ({ contextPath }) => contextPath !== undefined && contextPath === info.contextPath,
    );
    if (holder?.contextPath && holder.name !== info.name)
      throw failure('SPDE3020E', {
        application: info.name,
        contextPath: holder.contextPath,
        holder: `its fellow member '${holder.name}'`,
      });
    this.bundles.push({ ...module, bundle });
    this.places.set(info.name, module.place);
    this.modules.push(info);
    return true;
  }

  addConfiguration(configuration: Configuration, place: Place): Identity {
    const info = { type: 'configuration', name: configuration.pid, version: '0', isUnversioned: true };
    this.configurations.push(configuration);
    if (!this.places.has(info.name)) this.places.set(info.name, place);
    this.modules.push(info);
    return info;
  }

  /** A scope takes a copy of a deployed member. Otherwise the member is shared, as a bundle of `ext` always is. */
  addFound(
    found: Exclude<FoundMember, { readonly kind: 'file' }>,
    scope: ApplicationIdentity | undefined,
  ): Identity {
    if (found.kind === 'ext') {
      const { name, version } = found.source.bundle;
      const info = { type: 'bundle', name, version: version.toString(), isJava: true };
      this.addBundle({ ...found.source, info }, undefined);
      return info;
    }
    const { identity, modules, bundles, configurations } = found;
    if (scope && bundles.some(({ bundle }) => bundle.scope !== undefined))
      throw nestedScopeFailure(scope, identity.name);
    for (const { type, name, version, isJava, isUnversioned, contextPath } of modules) {
      const info = { type, name, version, isJava, isUnversioned };
      const copied = scope && type !== 'configuration' && bundles.find(({ bundle }) => bundle.name === name);
      if (copied) this.addBundle({ ...copied, info: { ...info, contextPath } }, scope);
      else this.modules.push(info);
    }
    if (scope) this.configurations.push(...configurations);
    else this.shared.push(...bundles.map(({ bundle }) => bundle));
    return identity;
  }
}
