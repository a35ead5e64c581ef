import { CloudDownload } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Fetched } from '../../server-core/api/fetching';
import { explain } from '../../server-core/api/message';
import { Button } from '../components/Button';
import { CodeLink } from '../components/CodeLink';
import { FetchProgress } from '../components/FetchProgress';
import styles from '../components/FetchProgress.module.css';
import { cancelFetch, useFetch, type FetchRequest } from '../data/use-fetch';

interface FetchActionProps {
  readonly label: string;
  readonly request: FetchRequest;
  readonly isPrimary?: boolean;
  readonly onFetched?: (fetched: readonly Fetched[]) => void;
}

/** A button that fetches into the repository, and gives way to the fetch's progress while that runs. */
export function FetchAction({ label, request, isPrimary, onFetched }: FetchActionProps): ReactNode {
  const { id, isUnderWay, problem, start } = useFetch();
  if (isUnderWay)
    return (
      <FetchProgress id={id} activity="Fetching">
        <Button autoFocus onClick={() => cancelFetch(id)}>
          Cancel
        </Button>
      </FetchProgress>
    );
  return (
    <>
      {problem && (
        <p className={styles.failure}>
          {explain(problem).message} <CodeLink code={problem.code} />
        </p>
      )}
      <Button
        variant={isPrimary ? 'primary' : 'plain'}
        autoFocus={problem !== undefined}
        onClick={() => void start(request).then((fetched) => fetched && onFetched?.(fetched))}
      >
        <CloudDownload size={15} /> {label}
      </Button>
    </>
  );
}
