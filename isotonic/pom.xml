<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-isotonic</artifactId>
  <name>ShapeFit unsmoothed fits</name>
  <description>Exact unsmoothed fits under order and curvature constraints.</description>

  <dependencies>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
