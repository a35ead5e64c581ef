import { failure } from '../../api/failure';

/** Returns a component that only a clustered server has, or refuses the request. */
export function requireCluster<Component>(component: Component | undefined): Component {
  if (!component) throw failure('SPSC3012E', {});
  return component;
}
