/** The commands that change nothing. */
import { contextPathsOf, hasSameNameAndVersion, locationOf } from '../../api/application';
import type { BundleWire, ServiceInfo } from '../../api/bundles';
import { addTo } from '../../api/collections';
import { reasonOf } from '../../api/failure';
import { PACKAGE } from '../../osgi/bundle';
import { parseFilter } from '../../osgi/filter';
import { matchesService } from '../../osgi/service-filter';
import { UsageError, SYSTEM_ID, type Row } from './bundle-table';
import { forEachBundle, indented, linesOfProblem, section, wordsOf, type Command } from './command';

const titleOf = ({ label, id }: Row): string => `${label} [${id}]`;
const packageOf = ({ name, version }: Pick<BundleWire, 'name' | 'version'>): string =>
  `${name}; version="${version}"`;

function titleOfBundle(rows: readonly Row[], bundleId: string | undefined): string {
  const row = rows.find(({ id, bundle }) =>
    bundleId === undefined ? id === SYSTEM_ID : bundle?.id === bundleId,
  );
  return row ? titleOf(row) : 'a bundle that is starting';
}

function describeService({ name, properties, scope }: ServiceInfo): string {
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${String(value)}`);
  return `{${name}}={${pairs.join(', ')}}${scope === undefined ? '' : ` in the scope ${scope}`}`;
}

export const queryCommands: Record<string, Command> = {
  ss: {
    usage: '[-s states] [part of a name]',
    summary: 'list the applications and bundles',
    async run(rest, { table }) {
      const words = wordsOf(rest);
      const states = words[0] === '-s' ? words.splice(0, 2)[1]?.toUpperCase().split(',') : undefined;
      const part = words.join(' ').toLowerCase();
      const rows = (await table.rows()).filter(
        ({ label, state }) => label.toLowerCase().includes(part) && (states?.includes(state) ?? true),
      );
      const lines = rows.flatMap(({ id, state, label, bundle }) => [
        `${id}\t${state.padEnd(11)} ${label}`,
        ...(bundle?.fragments.map((fragment) => `\t${''.padEnd(11)} Fragment=${fragment}`) ?? []),
      ]);
      return ['Framework is launched.', '', `id\t${'State'.padEnd(11)} Bundle`, ...lines];
    },
  },

  bundle: forEachBundle('show its place, packages and services', async (row, { act, table }) => {
    const { id, state, application, isMember, bundle, deployment } = row;
    const [rows, { registered }] = await Promise.all([table.rows(), act('listServices', {})]);
    const source = (application ?? deployment)?.source;
    const wires = (isPackage: boolean): BundleWire[] =>
      bundle?.wires.filter(({ namespace }) => (namespace === PACKAGE) === isPackage) ?? [];
    const describeWire = (wire: BundleWire): string =>
      `${packageOf(wire)} <${titleOfBundle(rows, wire.providerId)}>`;
    const own = isMember ? undefined : application;
    const facts = [
      `Id=${id}, Status=${state}${own ? `, Type=${own.type}, Origin=${own.origin}` : ''}`,
      ...(id === SYSTEM_ID
        ? []
        : [`Location=${source && !isMember ? locationOf(source) : (bundle?.origin ?? '')}`]),
      ...(isMember && application ? [`Member of ${application.name} ${application.version}`] : []),
      ...section('Context paths', own ? contextPathsOf(own) : []),
      ...section(
        'Members',
        rows
          .filter((each) => each.isMember && own && hasSameNameAndVersion(each.application, own))
          .map(titleOf),
      ),
      ...section(
        'Registered services',
        registered.filter(({ bundleId }) => bundleId === bundle?.id).map(describeService),
      ),
      ...section('Exported packages', bundle?.exports.map(packageOf) ?? []),
      ...section('Imported packages', wires(true).map(describeWire)),
      ...section('Other wires', wires(false).map(describeWire)),
      ...section('Fragments', bundle?.fragments ?? []),
    ];
    return [titleOf(row), ...indented(facts)];
  }),

  headers: forEachBundle('show its manifest', (row) =>
    row.bundle
      ? ['Bundle headers:', ...row.bundle.headers.map(([name, value]) => ` ${name} = ${value}`)]
      : [`${titleOf(row)} is not an installed bundle, so it has no headers.`],
  ),

  diag: forEachBundle('say why it does not run, or what it waits for', async (row, { act }) => {
    const { application, bundle, deployment } = row;
    const [deployments, { awaited }] = await Promise.all([
      act('listDeployments', {}),
      act('listServices', {}),
    ]);
    const attempts = deployments.filter(
      ({ source }) => application && locationOf(source) === locationOf(application.source),
    );
    const problems = [deployment, application, ...(application?.modules ?? []), ...attempts].flatMap(
      (each) => each?.problem ?? [],
    );
    const lines = [
      ...[...problems, application?.warning ?? []].flat().flatMap(linesOfProblem),
      ...awaited
        .filter(({ bundleId }) => bundleId === bundle?.id)
        .map(({ name, filter = '' }) => `It waits for the service ${name} ${filter}`),
    ];
    return [titleOf(row), ...indented(lines.length > 0 ? lines : ['No unresolved constraints.'])];
  }),

  packages: {
    usage: '[id or package]',
    summary: 'list exported packages, and who imports them',
    async run(rest, { table }) {
      const rows = await table.rows();
      const importers = new Map<string, string[]>();
      for (const row of rows)
        for (const wire of row.bundle?.wires ?? [])
          addTo(importers, `${wire.providerId ?? ''} ${packageOf(wire)}`, `${titleOf(row)} imports`);
      const lines = rows.flatMap((row) =>
        (row.bundle?.exports ?? [])
          .filter(({ name }) => ['', name, String(row.id), row.bundle?.name].includes(rest))
          .flatMap((each) => [
            `${packageOf(each)} <${titleOf(row)}>`,
            ...indented(importers.get(`${row.bundle?.id ?? ''} ${packageOf(each)}`) ?? []),
          ]),
      );
      return lines.length > 0 ? lines : ['No exported packages.'];
    },
  },

  services: {
    usage: '[name or LDAP filter]',
    summary: 'list registered services',
    async run(rest, { act, table }) {
      const isWanted = serviceFilterOf(rest);
      const [rows, { registered }] = await Promise.all([table.rows(), act('listServices', {})]);
      const lines = registered
        .filter(isWanted)
        .flatMap((service) => [
          describeService(service),
          `  Registered by bundle: ${titleOfBundle(rows, service.bundleId)}`,
        ]);
      return lines.length > 0 ? lines : ['No registered services.'];
    },
  },
};

function serviceFilterOf(written: string): (service: ServiceInfo) => boolean {
  if (!written.startsWith('(')) return ({ name }) => written === '' || name === written;
  try {
    const filter = parseFilter(written);
    return (service) => matchesService(filter, service);
  } catch (error) {
    throw new UsageError(reasonOf(error));
  }
}
