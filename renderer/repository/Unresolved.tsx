import { useEffect, type ReactNode } from 'react';
import type { Message } from '../../server-core/api/message';
import { Fixes } from '../actions/Fixes';
import { deployAll } from '../actions/applications';
import { FetchProgress } from '../components/FetchProgress';
import { Problem } from '../components/Problem';
import { cancelFetch, useFetchId } from '../data/use-fetch';
import { useQuery } from '../data/use-query';

interface UnresolvedProps {
  readonly label: string;
  readonly path: string;
  readonly problem: Message;
}

/** Says at once why an item does not resolve, and then looks for the bundles that it lacks. */
export function Unresolved({ label, path, problem: asFound }: UnresolvedProps): ReactNode {
  const id = useFetchId();
  const search = useQuery('findMissingBundles', { path, id });
  useEffect(() => () => cancelFetch(id), [id]);
  const problem = search.value ?? asFound;
  return (
    <Problem
      problem={problem}
      title="It does not resolve against the repository"
      hasFixesFirst
      fixes={
        <>
          {!search.value && !search.problem && (
            <FetchProgress id={id} activity="Looking for the missing bundles" />
          )}
          <Fixes title={label} problem={problem} deploy={() => deployAll([path])} />
        </>
      }
    />
  );
}
