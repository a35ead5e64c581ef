import path from 'node:path';
import type { Identity } from '../../api/application';
import { failure } from '../../api/failure';
import type { TraceLevel } from '../../api/log';
import { message, type Message } from '../../api/message';
import { lineOfLegacyText } from '../../support/text';
import { within, type Child, type Place } from '../contents/contents';
import { asFailure, withPlace } from '../contents/places';
import type { ReadContext } from '../limits';
import { asManifestFailure } from '../read-manifest';
import { parIdentityOf, type ApplicationIdentity } from './application-identity';
import { readModule, type Opened } from './bundle-module';
import { descriptorTypeOf, factoryPidOf, pidOf, readDescriptor } from './descriptors';
import { withDynamicImports } from './dynamic-imports';
import { MemberSet } from './member-set';
import type { Choice, FoundMember, ModularArtifact } from './model';
import { parsePlan, type Reference } from './plan';
import { findShadowedKeys, parseProperties, READ_AS_LATIN_1 } from './properties';
import { archiveTypeOf, hasManifest, whyNotABundle, withOpened, ZIP_NAME } from './recognise';
import { checkScope, nestedScopeFailure, scopeNameOf } from './scope-rules';
import { readTraceHeader } from './trace-header';

/** Gives the highest version that fits, or throws. */
export type FindMember = (reference: Reference, plan: string) => Promise<FoundMember>;

export interface ModuleSource {
  readonly place: Place;
  readonly fileName: string;
  readonly location: string;
  /** A folder is never a descriptor, whatever it is called. */
  readonly isFolder?: boolean;
  /** The scope that the module lies in. */
  readonly scope?: ApplicationIdentity;
  /** The names of the plans that led to the module. */
  readonly plans?: readonly string[];
  readonly headers?: ReadonlyMap<string, string>;
}

/** Walks one artifact, through any PARs and plans in it, and gathers its bundles and configurations. */
export class ModuleCollector {
  private readonly members = new MemberSet();
  private readonly choices: Choice[] = [];
  private readonly warnings: Message[] = [];
  private readonly traceLevels: [string, TraceLevel][] = [];
  /** The files that plans have listed. Plans that share sub-plans would otherwise cost twice as much for each level. */
  private readonly listed = new Map<string, Identity>();
  private isAtomic = false;
  private isProvisioned = true;

  constructor(
    private readonly context: ReadContext,
    private readonly findMember: FindMember,
  ) {}

  /** Returns `undefined` if the source is not a kind of artifact that the module system handles. */
  async collect(source: ModuleSource): Promise<ModularArtifact | undefined> {
    const identity = await this.add(source);
    if (!identity) return undefined;
    const { choices, warnings, isProvisioned } = this;
    const { modules, bundles, shared, configurations, places } = this.members;
    const { name, version, type } = identity;
    const host = type === 'bundle' ? bundles[0]?.bundle.host : undefined;
    if (host) throw failure('SPDE3061E', { location: source.location, host: host.name ?? '' });
    const contextPath = modules.find((module) => module.contextPath !== undefined)?.contextPath;
    const isAtomic = this.isAtomic || type !== 'plan';
    return {
      name,
      version,
      type,
      contextPath,
      modules,
      bundles,
      shared,
      configurations,
      choices,
      places,
      isAtomic,
      isProvisioned,
      traceLevels: Object.fromEntries(this.traceLevels),
      warnings,
    };
  }

  private async add(source: ModuleSource): Promise<Identity | undefined> {
    const { place, fileName, location } = source;
    const context = { ...this.context, location };
    context.signal.throwIfAborted();
    try {
      const type = source.isFolder ? undefined : descriptorTypeOf(fileName);
      if (type === 'plan') return await this.addPlan(source, context);
      if (type === 'configuration') return await this.addConfiguration(source, context);
      return await withPlace(place, context, (contents) =>
        withOpened(contents, { place, fileName, context }, (opened) => this.addArchive(opened, source)),
      );
    } catch (error) {
      throw asFailure(asManifestFailure(error, location), location);
    }
  }

  private async addArchive(opened: Opened, source: ModuleSource): Promise<Identity | undefined> {
    const type = archiveTypeOf(opened);
    if (type === 'par') return this.addPar(opened, source);
    if (type)
      return this.addBundle(
        { ...opened, manifest: opened.manifest.with(source.headers ?? new Map()) },
        type,
        source,
      );
    const fault = whyNotABundle(opened);
    if (fault) throw fault;
    return undefined;
  }

  private async addBundle(
    opened: Opened,
    type: 'bundle' | 'war',
    { scope, location }: ModuleSource,
  ): Promise<Identity> {
    const { module: declared, warnings } = await readModule(opened, type);
    const module = await withDynamicImports(declared, opened);
    const { info } = module;
    if (!this.members.addBundle(module, scope)) return info;
    this.warn(location, warnings);
    this.addTraceLevels(opened, location);
    const updateLocation = opened.manifest.get('Bundle-UpdateLocation');
    if (scope && updateLocation)
      this.warnings.push(
        message('SPDE0017W', {
          location: updateLocation,
          module: info.name,
          application: scope.name,
          version: scope.writtenVersion,
        }),
      );
    return info;
  }

  private async addPar(opened: Opened, source: ModuleSource): Promise<Identity> {
    const { location } = source;
    if (!hasManifest(opened)) throw failure('SPDE0035E', { artifact: location });
    const scope = parIdentityOf(opened.manifest, location);
    const before = this.members.modules.length;
    this.isAtomic = true;
    await this.inScope(scope, source, async () => {
      for (const child of (await opened.contents.children()).filter(mayBeMember)) {
        const member = {
          place: within(opened.place, child),
          fileName: child.name,
          location: `${location}/${child.name}`,
        };
        const added = await this.add({ ...member, isFolder: child.isFolder, scope, plans: source.plans });
        if (!added) this.warnings.push(message('SPDE3064W', { member: child.name, location }));
      }
    });
    if (this.members.modules.length === before) throw failure('SPDE3065E', { location });
    this.warn(location, scope.warnings);
    this.addTraceLevels(opened, location);
    return { type: 'par', name: scope.name, version: scope.writtenVersion };
  }

  private async addPlan(source: ModuleSource, context: ReadContext): Promise<Identity> {
    const { location, plans = [] } = source;
    const plan = await readDescriptor(source.place, context, (bytes) => parsePlan(bytes, location));
    const trail = [...plans, scopeNameOf(plan)];
    if (plans.includes(scopeNameOf(plan)))
      throw failure(
        'SPDE3063E',
        { parent: plans.at(-1) ?? '', location },
        { reason: `The plans form a circle: ${trail.join(' -> ')}.` },
      );
    this.isAtomic ||= plan.isAtomic;
    this.isProvisioned &&= plan.isProvisioned;
    const addMembers = async (): Promise<void> => {
      for (const { target, headers } of plan.members) {
        const found =
          'path' in target
            ? ({ kind: 'file', ...target } as const)
            : await this.findMember(target, plan.name);
        if (found.kind !== 'file' && headers.size > 0 && 'name' in target) {
          const reason = `It sets headers of '${target.name}', which can be done only for a file in the repository.`;
          throw failure('SPDE3005E', { descriptor: 'the text', location }, { reason });
        }
        const earlier = this.members.modules.length;
        const inPlan = { scope: plan.isScoped ? plan : source.scope, plans: trail, headers };
        const added =
          found.kind === 'file'
            ? await this.addFile(found.path, inPlan)
            : this.members.addFound(found, inPlan.scope);
        const modules = this.members.modules.slice(earlier).map(({ name }) => name);
        if ('name' in target) this.choices.push({ name: target.name, version: added.version, modules });
      }
    };
    await (plan.isScoped ? this.inScope(plan, source, addMembers) : addMembers());
    this.warn(location, plan.warnings);
    return { type: 'plan', name: plan.name, version: plan.writtenVersion };
  }

  private async addFile(
    file: string,
    inPlan: Pick<ModuleSource, 'scope' | 'plans' | 'headers'>,
  ): Promise<Identity> {
    const key = JSON.stringify([
      file,
      inPlan.scope && scopeNameOf(inPlan.scope),
      [...(inPlan.headers ?? [])],
    ]);
    const source = {
      place: { path: file, inner: [] },
      fileName: path.basename(file),
      location: file,
      ...inPlan,
    };
    const added = this.listed.get(key) ?? (await this.add(source));
    if (added) this.listed.set(key, added);
    if (added) return added;
    const reason = 'A plan lists bundles, WARs, PARs, plans and configurations.';
    throw failure('SPDE3000E', { location: file }, { reason });
  }

  private async addConfiguration({ place, fileName }: ModuleSource, context: ReadContext): Promise<Identity> {
    const { values, legacyLine: line } = await readDescriptor(place, context, (bytes) => ({
      values: parseProperties(bytes),
      legacyLine: lineOfLegacyText(bytes),
    }));
    if (line) this.warnings.push(message('SPCO3005W', { file: fileName, line }, { reason: READ_AS_LATIN_1 }));
    const keys = findShadowedKeys(values).join(', ');
    if (keys) this.warnings.push(message('SPCO3007W', { file: fileName, keys }));
    return this.members.addConfiguration(
      { pid: pidOf(fileName), factoryPid: factoryPidOf(fileName), values },
      place,
    );
  }

  private async inScope(
    scope: ApplicationIdentity,
    source: ModuleSource,
    addMembers: () => Promise<void>,
  ): Promise<void> {
    if (source.scope) throw nestedScopeFailure(source.scope, source.location);
    const before = this.members.bundles.length;
    await addMembers();
    checkScope(
      scope,
      this.members.bundles.slice(before).map(({ bundle }) => bundle),
    );
  }

  private addTraceLevels({ manifest }: Opened, location: string): void {
    const { levels, warnings } = readTraceHeader(manifest);
    this.traceLevels.push(...levels);
    this.warn(location, warnings);
  }

  private warn(location: string, warnings: readonly string[]): void {
    for (const reason of warnings) this.warnings.push(message('SPDE3011W', { location }, { reason }));
  }
}

function mayBeMember({ name, isFolder }: Child): boolean {
  if (isFolder) return !/^(META-INF$|node_modules$|\.)/i.test(name);
  const type = descriptorTypeOf(name);
  return ZIP_NAME.test(name) || type === 'plan' || type === 'configuration';
}
