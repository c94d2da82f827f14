<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-glm</artifactId>
  <name>ShapeFit generalised linear models</name>
  <description>Tables, formulas and generalised linear models under shape constraints.</description>

  <properties>
    <!-- These tests do repay the optimising compiler. -->
    <argLine>-XX:+UseParallelGC</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-isotonic</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-splines</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
