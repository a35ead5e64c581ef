import { Ellipsis } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components';
import styles from './ActionMenu.module.css';
import buttonStyles from './Button.module.css';

export interface MenuAction {
  readonly label: string;
  readonly isDisabled?: boolean;
  readonly perform: () => void;
}

export function ActionMenu({
  label,
  actions,
}: {
  readonly label: string;
  readonly actions: readonly MenuAction[];
}): ReactNode {
  return (
    <MenuTrigger>
      <Button aria-label={label} className={buttonStyles.button} data-variant="quiet">
        <Ellipsis size={15} />
      </Button>
      <Popover placement="bottom end" offset={4} className={styles.popover}>
        <Menu className={styles.menu}>
          {actions.map((action) => (
            <MenuItem
              key={action.label}
              className={styles.item}
              isDisabled={action.isDisabled}
              onAction={action.perform}
            >
              {action.label}
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
