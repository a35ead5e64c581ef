import { fileURLToPath } from 'node:url';
import { reasonOf } from '../../api/failure';
import { VersionRange } from '../../osgi/version-range';
import { readVersionQuietly } from '../../osgi/version-reader';
import { decodeText, positionAt, TextError } from '../../support/text';
import { childrenOf, localNameOf, parseXml, type XmlElement } from '../../support/xml';
import { checkedIdentity, type ApplicationIdentity } from './application-identity';

/** `war` and `properties` are accepted because guides from dm Server's time use them. */
const TYPES = new Map(
  Object.entries({
    bundle: 'bundle',
    war: 'bundle',
    par: 'par',
    plan: 'plan',
    configuration: 'configuration',
    properties: 'configuration',
  } as const),
);
const GRAMMAR: Readonly<Record<string, { attributes: string[]; children: string[] } | undefined>> = {
  plan: {
    attributes: ['name', 'version', 'scoped', 'atomic', 'provisioning'],
    children: ['attributes', 'artifact'],
  },
  attributes: { attributes: [], children: ['attribute'] },
  attribute: { attributes: ['name', 'value'], children: [] },
  artifact: { attributes: ['type', 'name', 'version', 'uri'], children: ['property'] },
  property: { attributes: ['name', 'value'], children: [] },
};

export interface Reference {
  readonly type: 'bundle' | 'par' | 'plan' | 'configuration';
  readonly name: string;
  readonly range: VersionRange;
}

/** The names that a reference may mean: a WAR's can have its extension, and a configuration's never does. */
export function namesFor({ type, name }: Reference): string[] {
  return [
    ...new Set([name, type === 'configuration' ? name.replace(/\.(properties|cfg)$/i, '') : `${name}.war`]),
  ];
}

export interface PlanMember {
  readonly target: Reference | { readonly path: string };
  /** Manifest headers to set or replace. */
  readonly headers: ReadonlyMap<string, string>;
}

export interface Plan extends ApplicationIdentity {
  readonly isScoped: boolean;
  readonly isAtomic: boolean;
  readonly isProvisioned: boolean;
  readonly members: readonly PlanMember[];
}

/** Throws a TextError that names the line, or the Failure for a bad name or version. */
export function parsePlan(bytes: Buffer, location: string): Plan {
  return new PlanReader(decodeText(bytes)).read(location);
}

class PlanReader {
  private readonly root: XmlElement;
  private readonly placeholders = new Map<string, string>();

  constructor(private readonly text: string) {
    this.root = parseXml(text, 'plan');
    this.checkGrammar(this.root);
    for (const each of childrenOf(this.root, 'attributes').flatMap((list) => childrenOf(list, 'attribute')))
      this.placeholders.set(this.required(each, 'name'), this.required(each, 'value'));
  }

  read(location: string): Plan {
    const { root } = this;
    const plan = {
      ...checkedIdentity(this.required(root, 'name'), this.required(root, 'version'), location),
      isScoped: this.choice('scoped', ['true', '1'], ['false', '0']),
      isAtomic: this.choice('atomic', ['true', '1'], ['false', '0']),
      isProvisioned:
        !root.attributes.provisioning || this.choice('provisioning', ['auto', 'inherit'], ['disabled']),
      members: childrenOf(root, 'artifact').map((artifact) => this.memberOf(artifact)),
    };
    return plan.members.length > 0 ? plan : this.refuse(root, 'needs at least one <artifact>.');
  }

  private memberOf(artifact: XmlElement): PlanMember {
    const properties = childrenOf(artifact, 'property').map(
      (each) => [this.filled(each, 'name'), this.filled(each, 'value')] as const,
    );
    const headers = properties.flatMap(([name, value]) =>
      name.startsWith('header:') ? [[name.slice('header:'.length), value] as const] : [],
    );
    return {
      target: 'uri' in artifact.attributes ? this.fileOf(artifact) : this.referenceOf(artifact),
      headers: new Map(headers),
    };
  }

  private fileOf(artifact: XmlElement): { path: string } {
    if (Object.keys(artifact.attributes).length > 1)
      this.refuse(artifact, "takes either 'uri', or 'type', 'name' and 'version'.");
    const uri = this.filled(artifact, 'uri');
    try {
      return { path: fileURLToPath(uri) };
    } catch {
      return this.refuse(artifact, `has the uri '${uri}', which is not an absolute file: URI.`);
    }
  }

  private referenceOf(artifact: XmlElement): Reference {
    const written = this.filled(artifact, 'type');
    const type =
      TYPES.get(written.toLowerCase()) ??
      this.refuse(artifact, `has the type '${written}'; use bundle, par, plan or configuration.`);
    const name = this.filled(artifact, 'name');
    const range = 'version' in artifact.attributes ? this.filled(artifact, 'version') : '';
    try {
      return { type, name, range: VersionRange.parse(range, readVersionQuietly) };
    } catch (error) {
      return this.refuse(artifact, `has a wrong version: ${reasonOf(error)}`);
    }
  }

  private choice(attribute: string, yes: readonly string[], no: readonly string[]): boolean {
    const value = this.required(this.root, attribute).toLowerCase();
    if (yes.includes(value) || no.includes(value)) return yes.includes(value);
    return this.refuse(this.root, `has ${attribute}="${value}"; use ${yes[0] ?? ''} or ${no[0] ?? ''}.`);
  }

  private filled(element: XmlElement, attribute: string): string {
    const fill = (text: string, trail: readonly string[]): string =>
      text.replace(/\$\{([^}]{0,200})\}/g, (placeholder, key: string) => {
        if (trail.includes(key))
          this.refuse(element, `uses ${placeholder}, whose value leads back to itself.`);
        const value =
          this.placeholders.get(key) ??
          this.refuse(element, `uses ${placeholder}, which no <attribute> defines.`);
        const whole = fill(value, [...trail, key]);
        return whole.length > this.text.length
          ? this.refuse(element, `uses ${placeholder}, whose value outgrows the plan.`)
          : whole;
      });
    return fill(this.required(element, attribute), []);
  }

  private required(element: XmlElement, attribute: string): string {
    return (
      element.attributes[attribute]?.trim() ?? this.refuse(element, `needs the attribute '${attribute}'.`)
    );
  }

  private checkGrammar(element: XmlElement): void {
    const { attributes = [], children = [] } = GRAMMAR[localNameOf(element)] ?? {};
    const stray = Object.keys(element.attributes).find(
      (name) => !attributes.includes(name) && !/^xmlns$|:/.test(name),
    );
    if (stray)
      this.refuse(element, `has no attribute '${stray}'; it takes ${attributes.join(', ') || 'none'}.`);
    for (const child of childrenOf(element)) {
      if (!children.includes(localNameOf(child))) this.refuse(child, `does not belong in <${element.name}>.`);
      this.checkGrammar(child);
    }
  }

  private refuse(element: XmlElement, complaint: string): never {
    throw new TextError(`Line ${positionAt(this.text, element.start).line}: <${element.name}> ${complaint}`);
  }
}
