import { useMemo, useState, type ReactNode } from 'react';
import { displayNameOf, hasSameNameAndVersion, type NameAndVersion } from '../../server-core/api/application';
import type { BundleInfo, Services } from '../../server-core/api/bundles';
import type { ServerState } from '../../server-core/api/server-state';
import { Choice } from '../components/Choice';
import { Loaded } from '../components/Loaded';
import { ViewHeader } from '../components/ViewHeader';
import { Empty } from '../components/layout';
import { goTo, useNavigation, type WiringSubject } from '../data/navigation';
import { useQuery } from '../data/use-query';
import { FailureGraph } from '../graph/FailureGraph';
import { GraphView } from '../graph/GraphView';
import { graphOf, packageLinks, serviceLinks } from '../graph/graph';

const SERVICES_MS = 2000;
const modes = [
  ['packages', 'Packages'],
  ['services', 'Services'],
] as const;

const titleOf = (subject: WiringSubject): string =>
  'problems' in subject ? `${subject.title} (not resolved)` : displayNameOf(subject);

export function WiringView({
  state: { applications, deployments },
}: {
  readonly state: ServerState;
}): ReactNode {
  const [mode, setMode] = useState<(typeof modes)[number][0]>('packages');
  const chosen = useNavigation(({ wiring }) => wiring);
  const bundles = useQuery('listBundles', {}, { on: applications });
  const services = useQuery('listServices', mode === 'services' ? {} : undefined, { everyMs: SERVICES_MS });
  const all: WiringSubject[] = [
    ...(chosen && 'problems' in chosen ? [chosen] : []),
    ...deployments.flatMap(({ fileName, problem }) =>
      problem?.problems ? { title: fileName, problems: problem.problems } : [],
    ),
    ...(bundles.value ?? []).flatMap(({ owner }) => owner ?? []),
  ];
  const subjects = new Map(all.map((each) => [titleOf(each), each]));
  const subject = (chosen && subjects.get(titleOf(chosen))) ?? all[0];
  return (
    <>
      <ViewHeader title="Wiring">
        {subject && (
          <Choice
            label="Of"
            value={titleOf(subject)}
            options={[...subjects.keys()].map((title) => [title, title])}
            onChange={(title) => goTo('wiring', { wiring: subjects.get(title) })}
          />
        )}
        {subject && 'name' in subject && (
          <Choice label="Wires" value={mode} options={modes} onChange={setMode} />
        )}
      </ViewHeader>
      <Loaded query={bundles} activity="Reading the wires">
        {(value) => {
          if (!subject)
            return (
              <Empty title="Nothing is wired yet.">
                Deploy a bundle, a PAR or a plan to see what it imports, and from whom.
              </Empty>
            );
          if ('problems' in subject)
            return <FailureGraph key={titleOf(subject)} problems={subject.problems} />;
          if (mode === 'packages')
            return <ApplicationGraph key={titleOf(subject)} {...subject} bundles={value} />;
          return (
            <Loaded query={services} activity="Reading the services">
              {(found) => (
                <ApplicationGraph key={titleOf(subject)} {...subject} bundles={value} services={found} />
              )}
            </Loaded>
          );
        }}
      </Loaded>
    </>
  );
}

interface ApplicationGraphProps extends NameAndVersion {
  readonly bundles: readonly BundleInfo[];
  /** Without services, the graph is of packages. */
  readonly services?: Services;
}

function ApplicationGraph({ name, version, bundles, services }: ApplicationGraphProps): ReactNode {
  const graph = useMemo(
    () =>
      graphOf(bundles, services ? serviceLinks(bundles, services) : packageLinks(bundles), ({ owner }) =>
        hasSameNameAndVersion(owner, { name, version }),
      ),
    [bundles, services, name, version],
  );
  return <GraphView graph={graph} />;
}
