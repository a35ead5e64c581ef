package dmstudio.osgi;

import dmstudio.host.Framework.Installation;
import java.util.Collection;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.hooks.bundle.EventHook;
import org.osgi.framework.hooks.bundle.FindHook;

/** Hides a bundle from an extender that the kernel did not choose for it, so that no context is created twice. */
record Extenders(Installations installations) implements EventHook, FindHook {
  static void guard(BundleContext system, Installations installations) {
    String[] hooks = { EventHook.class.getName(), FindHook.class.getName() };
    system.registerService(hooks, new Extenders(installations), null);
  }

  @Override
  public void event(BundleEvent event, Collection<BundleContext> contexts) {
    contexts.removeIf(context -> {
      try {
        return isHidden(event.getBundle(), context.getBundle());
      } catch (IllegalStateException stopped) {
        return true;
      }
    });
  }

  @Override
  public void find(BundleContext context, Collection<Bundle> bundles) {
    bundles.removeIf(bundle -> isHidden(bundle, context.getBundle()));
  }

  private boolean isHidden(Bundle bundle, Bundle viewer) {
    Installation extender = installations.of(viewer);
    Installation extended = installations.of(bundle);
    if (extender == null || extended == null) return false;
    return extender
      .extenderOf()
      .stream()
      .map(extended.extenders()::get)
      .anyMatch(chosen -> chosen != null && !chosen.equals(extender.id()));
  }
}
