<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <welcome-file-list>
    <welcome-file>today.html</welcome-file>
  </welcome-file-list>
</web-app>
