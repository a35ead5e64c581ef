import { CloudDownload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { showInRepository } from '../actions/repository';
import { Button } from '../components/Button';
import { Dialog } from '../components/Dialog';
import { FetchProgress } from '../components/FetchProgress';
import fields from '../components/Field.module.css';
import { Problem } from '../components/Problem';
import { cancelFetch, useFetch } from '../data/use-fetch';
import styles from './Repository.module.css';

export function FetchButton(): ReactNode {
  const [isDialogOpen, setDialogOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setDialogOpen(true)}>
        <CloudDownload size={15} /> Fetch…
      </Button>
      {isDialogOpen && <FetchDialog onClose={() => setDialogOpen(false)} />}
    </>
  );
}

/** The dialog stays open until the fetch has succeeded, so that a mistake can be corrected. Closing it cancels. */
function FetchDialog({ onClose }: { readonly onClose: () => void }): ReactNode {
  const { id, isUnderWay, problem, start } = useFetch();
  const [artifact, setArtifact] = useState('');
  const [withDependencies, setWithDependencies] = useState(true);
  const [wrap, setWrap] = useState(false);
  const fetch = async (mayWrap = wrap): Promise<void> => {
    setWrap(mayWrap);
    const [fetched] = (await start({ artifacts: [artifact], withDependencies, wrap: mayWrap })) ?? [];
    if (!fetched) return;
    showInRepository(fetched.path);
    onClose();
  };
  return (
    <Dialog
      title="Fetch into the repository"
      explanation="Give Maven coordinates or an npm package's name, or paste a Maven or Gradle dependency. With no version, the latest release is fetched."
      isWide
      action={{ label: 'Fetch', staysOpen: true, isDisabled: isUnderWay, perform: () => void fetch() }}
      onClose={() => {
        cancelFetch(id);
        onClose();
      }}
    >
      <div className={styles.fetch}>
        <input
          className={fields.field}
          aria-label="Artifact"
          placeholder="group:artifact:version or name@version"
          required
          spellCheck={false}
          value={artifact}
          onChange={({ target }) => setArtifact(target.value)}
        />
        <label>
          <input
            type="checkbox"
            checked={withDependencies}
            onChange={({ target }) => setWithDependencies(target.checked)}
          />
          Also fetch the bundles that it needs
        </label>
        <label>
          <input type="checkbox" checked={wrap} onChange={({ target }) => setWrap(target.checked)} />
          Wrap plain jars as bundles
        </label>
        {isUnderWay && <FetchProgress id={id} activity="Fetching" />}
        {problem && (
          <Problem
            problem={problem}
            fixes={problem.plainJar && <Button onClick={() => void fetch(true)}>Wrap it as a bundle</Button>}
          />
        )}
      </div>
    </Dialog>
  );
}
