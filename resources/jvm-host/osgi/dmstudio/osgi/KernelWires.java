package dmstudio.osgi;

import static org.osgi.framework.namespace.HostNamespace.HOST_NAMESPACE;
import static org.osgi.framework.namespace.NativeNamespace.NATIVE_NAMESPACE;
import static org.osgi.framework.namespace.PackageNamespace.PACKAGE_NAMESPACE;

import dmstudio.host.Framework.Installation;
import dmstudio.host.Framework.Wire;
import dmstudio.host.Owners;
import java.util.Collection;
import org.osgi.framework.Bundle;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/** Leaves Equinox no candidate but the one that the kernel chose. */
record KernelWires(Installations installations) implements ResolverHook {
  @Override
  public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
    Bundle requirer = requirement.getRevision().getBundle();
    Installation installation = installations.of(requirer);
    boolean isOpen =
      installation == null ||
      "dynamic".equals(requirement.getDirectives().get("resolution")) ||
      requirement.getNamespace().equals(NATIVE_NAMESPACE);
    candidates.removeIf(candidate -> {
      Bundle provider = candidate.getRevision().getBundle();
      if (isOpen) {
        return (
          !installations.canSee(requirer, provider) ||
          Owners.replaceEachOther(installations.ownerOf(requirer), installations.ownerOf(provider))
        );
      }
      if (candidate.getNamespace().equals(HOST_NAMESPACE)) return installations.of(provider) != installation;
      return installation
        .wires()
        .stream()
        .noneMatch(wire -> leadsTo(wire, candidate, provider));
    });
  }

  /** Two revisions of a singleton run side by side during a redeploy; the kernel refuses any other pair. */
  @Override
  public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {
    collisions.clear();
  }

  @Override
  public void filterResolvable(Collection<BundleRevision> candidates) {}

  @Override
  public void end() {}

  private static boolean leadsTo(Wire wire, BundleCapability candidate, Bundle provider) {
    String namespace = candidate.getNamespace();
    return (
      wire.namespace().equals(namespace) &&
      (wire.provider() == null
        ? FrameworkExtensions.isPartOfSystem(provider)
        : wire.provider().equals(Installations.idOf(provider))) &&
      (!namespace.equals(PACKAGE_NAMESPACE) || wire.name().equals(candidate.getAttributes().get(namespace)))
    );
  }
}
