import type { ReactNode } from 'react';
import { Autocomplete, Input, ListBox, ListBoxItem, TextField } from 'react-aria-components';
import fields from './Field.module.css';
import styles from './SearchBox.module.css';

interface SearchBoxProps<Match> {
  readonly label: string;
  readonly placeholder?: string;
  readonly text: string;
  /** Absent while there is no list to show. */
  readonly matches?: readonly Match[];
  readonly onChange: (text: string) => void;
  readonly onChoose: (match: Match) => void;
  readonly children: (match: Match) => ReactNode;
}

/**
 * A combo box whose list the caller places. React Aria's `ComboBox` has the same keys, but needs a popover, and hides
 * the rest of the page from screen readers while that is open.
 */
export function SearchBox<Match extends { readonly id: string; readonly title: string }>({
  label,
  placeholder = label,
  text,
  matches,
  onChange,
  onChoose,
  children,
}: SearchBoxProps<Match>): ReactNode {
  const [first] = matches ?? [];
  return (
    <Autocomplete inputValue={text} onInputChange={onChange}>
      <TextField aria-label={label} type="search">
        <Input
          className={fields.field}
          role="combobox"
          aria-expanded={matches !== undefined}
          placeholder={placeholder}
          // The list takes a moment to mark its first match, and Enter may come sooner.
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Enter' && first && !currentTarget.hasAttribute('aria-activedescendant'))
              onChoose(first);
          }}
        />
      </TextField>
      {matches && (
        <ListBox
          aria-label="Matches"
          className={styles.matches}
          items={matches}
          shouldFocusWrap
          renderEmptyState={() => 'Nothing matches.'}
        >
          {(match) => (
            <ListBoxItem textValue={match.title} onAction={() => onChoose(match)}>
              {children(match)}
            </ListBoxItem>
          )}
        </ListBox>
      )}
    </Autocomplete>
  );
}
