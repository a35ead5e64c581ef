/** A Spring Boot application with a form login, a redirect, a WebSocket and an H2 file. */
import type { Files } from './files';

export const BOOT_VERSIONS = { 2: '2.7.18', 3: '3.5.16', 4: '4.2.0' };

const dependency = (groupId: string, artifactId: string) =>
  `<dependency><groupId>${groupId}</groupId><artifactId>${artifactId}</artifactId></dependency>`;

const pom = (version: string) => `<project>
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>${version}</version>
  </parent>
  <groupId>example</groupId>
  <artifactId>notes</artifactId>
  <version>0.0.1-SNAPSHOT</version>
  <properties><java.version>17</java.version></properties>
  <dependencies>
    ${['websocket', 'security', 'jdbc'].map((name) => dependency('org.springframework.boot', `spring-boot-starter-${name}`)).join('')}
    ${dependency('com.h2database', 'h2')}
  </dependencies>
  <build><plugins>
    <plugin><groupId>org.springframework.boot</groupId><artifactId>spring-boot-maven-plugin</artifactId></plugin>
  </plugins></build>
</project>`;

const APPLICATION = `package notes;

import java.security.Principal;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.*;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;
import org.springframework.web.socket.*;
import org.springframework.web.socket.config.annotation.*;
import org.springframework.web.socket.handler.TextWebSocketHandler;

@SpringBootApplication
@EnableWebSocket
@RestController
public class Notes implements WebSocketConfigurer {
  private final JdbcTemplate database;

  Notes(JdbcTemplate database) {
    this.database = database;
    database.execute("create table if not exists notes (text varchar)");
  }

  public static void main(String[] args) { SpringApplication.run(Notes.class, args); }

  @Bean
  static SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http
      .authorizeHttpRequests(requests -> requests.MATCHING("/me").authenticated().anyRequest().permitAll())
      .csrf(csrf -> csrf.IGNORING("/notes"))
      .formLogin(Customizer.withDefaults())
      .build();
  }

  @GetMapping("/me")
  String me(Principal user) { return user.getName() + " at " + ServletUriComponentsBuilder.fromCurrentRequest().toUriString(); }

  @GetMapping("/notes")
  String list() { return String.join(" ", database.queryForList("select text from notes", String.class)); }

  @PostMapping("/notes")
  ModelAndView add(@RequestParam("text") String text) {
    database.update("insert into notes values (?)", text);
    return new ModelAndView("redirect:/notes");
  }

  public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
    registry.addHandler(new TextWebSocketHandler() {
      protected void handleTextMessage(WebSocketSession session, TextMessage message) throws Exception {
        session.sendMessage(new TextMessage("heard " + message.getPayload()));
      }
    }, "/echo");
  }
}`;

/** The application asks for a port of its own, as many do. */
export function bootProject(major: keyof typeof BOOT_VERSIONS): Files {
  const [matching, ignoring] =
    major === 2 ? ['antMatchers', 'ignoringAntMatchers'] : ['requestMatchers', 'ignoringRequestMatchers'];
  return {
    'pom.xml': pom(BOOT_VERSIONS[major]),
    'src/main/java/notes/Notes.java': APPLICATION.replace('MATCHING', matching).replace('IGNORING', ignoring),
    'src/main/resources/application.properties': [
      'server.port=9123',
      'spring.datasource.url=jdbc:h2:file:./db/notes',
      'spring.security.user.name=ann',
      'spring.security.user.password=assam',
    ].join('\n'),
  };
}
