<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-inference</artifactId>
  <name>ShapeFit inference</name>
  <description>Tests, intervals, bands and model choice that stay valid under constraints.</description>

  <properties>
    <!-- These tests do repay the optimising compiler. -->
    <argLine>-XX:+UseParallelGC</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-glm</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
