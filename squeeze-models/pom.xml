<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>squeeze</groupId>
    <artifactId>squeeze-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>squeeze-models</artifactId>
  <description>Cournot markets, gravity regressions and the two location economies.</description>

  <properties>
    <not.a.library>false</not.a.library>
  </properties>

  <dependencies>
    <dependency>
      <groupId>squeeze</groupId>
      <artifactId>squeeze-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>0.46.1</version>
    </dependency>
  </dependencies>
</project>
