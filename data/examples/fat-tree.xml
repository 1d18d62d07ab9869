<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Sixteen hosts under four leaf switches, each of which has a link to both of two root switches. -->
<platform version="4.1">
  <zone id="world" routing="Full">
    <cluster id="tree" prefix="node-" radical="10-25" suffix="" speed="1Gf" bw="1GBps" lat="500ns"
             topology="FAT_TREE" topo_parameters="2;4,4;1,2;1,1"
             loopback_bw="10GBps" loopback_lat="0"/>
  </zone>
</platform>
