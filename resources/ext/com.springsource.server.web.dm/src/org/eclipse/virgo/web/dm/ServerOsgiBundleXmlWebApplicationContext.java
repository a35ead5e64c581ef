package org.eclipse.virgo.web.dm;

/** Virgo's name for dm Server's web application context. */
public class ServerOsgiBundleXmlWebApplicationContext
  extends com.springsource.server.web.dm.ServerOsgiBundleXmlWebApplicationContext {}
