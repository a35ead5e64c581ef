import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs as AriaTabs } from 'react-aria-components';
import styles from './Tabs.module.css';

/** Only the chosen tab's content is rendered. */
export function Tabs({
  label,
  tabs,
}: {
  readonly label: string;
  readonly tabs: readonly (readonly [title: string, content: ReactNode])[];
}): ReactNode {
  return (
    <AriaTabs className={styles.tabs}>
      <TabList aria-label={label} className={styles.list}>
        {tabs.map(([title]) => (
          <Tab key={title} id={title} className={styles.tab}>
            {title}
          </Tab>
        ))}
      </TabList>
      {tabs.map(([title, content]) => (
        <TabPanel key={title} id={title} className={styles.tabs}>
          {content}
        </TabPanel>
      ))}
    </AriaTabs>
  );
}
