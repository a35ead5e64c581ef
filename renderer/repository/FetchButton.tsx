import { CloudDownload } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { fetchArtifact } from '../actions/repository';
import { Button } from '../components/Button';
import { Dialog } from '../components/Dialog';
import fields from '../components/Field.module.css';
import { useRepositoryStore } from '../data/repository-store';
import styles from './Repository.module.css';

export function FetchButton(): ReactNode {
  const isFetching = useRepositoryStore((store) => store.isFetching);
  const [isDialogOpen, setDialogOpen] = useState(false);
  const [artifact, setArtifact] = useState('');
  return (
    <>
      <Button disabled={isFetching} onClick={() => setDialogOpen(true)}>
        <CloudDownload size={15} /> {isFetching ? 'Fetching…' : 'Fetch…'}
      </Button>
      {isDialogOpen && (
        <Dialog
          title="Fetch into the repository"
          explanation="Give a bundle's Maven coordinates, or an npm package's name. What it depends on does not come with it."
          action={{ label: 'Fetch', perform: () => void fetchArtifact(artifact) }}
          onClose={() => setDialogOpen(false)}
        >
          <input
            className={`${fields.field} ${styles.coordinates}`}
            aria-label="Artifact"
            placeholder="group:artifact:version or name@version"
            required
            spellCheck={false}
            value={artifact}
            onChange={({ target }) => setArtifact(target.value)}
          />
        </Dialog>
      )}
    </>
  );
}
