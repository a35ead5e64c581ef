<?xml version="1.0" encoding="UTF-8"?>
<tomcat-users>
  <role rolename="admin"/>
  <!-- This password works from this machine only. Whoever can sign in can run code as you, so change it. -->
  <user username="admin" password="springsource" roles="admin"/>
</tomcat-users>
