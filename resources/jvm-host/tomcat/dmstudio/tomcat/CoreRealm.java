package dmstudio.tomcat;

import dmstudio.host.Core;
import java.io.Serializable;
import java.security.Principal;
import java.util.Arrays;
import org.apache.catalina.realm.RealmBase;

/**
 * The core checks passwords, against tomcat-users.xml. No password leaves the core, so digest authentication
 * always fails.
 */
final class CoreRealm extends RealmBase {

  private record User(String getName, String[] roles) implements Principal, Serializable {}

  private final Core core;

  CoreRealm(Core core) {
    this.core = core;
  }

  @Override
  public Principal authenticate(String name, String password) {
    if (name == null || password == null) return null;
    String[] roles = core.ask(
      String[].class,
      "authenticate",
      name,
      password,
      ProxyValve.client().address(),
      ProxyValve.client().isLocal()
    );
    return roles == null ? null : new User(name, roles);
  }

  @Override
  protected boolean hasRoleInternal(Principal principal, String role) {
    return principal instanceof User user
      ? Arrays.asList(user.roles()).contains(role)
      : super.hasRoleInternal(principal, role);
  }

  @Override
  protected String getPassword(String name) {
    return null;
  }

  @Override
  protected Principal getPrincipal(String name) {
    return null;
  }
}
