<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>squeeze</groupId>
    <artifactId>squeeze-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>squeeze-core</artifactId>
  <description>Item sets, objectives, squeezing, search and policy functions.</description>

  <properties>
    <not.a.library>false</not.a.library>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
      <version>4.1</version>
    </dependency>
  </dependencies>
</project>
