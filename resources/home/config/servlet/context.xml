<?xml version="1.0" encoding="UTF-8"?>
<!-- Tomcat's settings for every Java web application. One's own META-INF/context.xml is read after this. -->
<Context />
