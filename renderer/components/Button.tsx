import type { ComponentProps, ReactNode } from 'react';
import styles from './Button.module.css';

interface ButtonProps extends Omit<ComponentProps<'button'>, 'className'> {
  readonly variant?: 'plain' | 'primary' | 'danger' | 'quiet';
}

export function Button({ variant = 'plain', ...rest }: ButtonProps): ReactNode {
  return <button type="button" className={styles.button} data-variant={variant} {...rest} />;
}
