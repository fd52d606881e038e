/** Internal: clustering by coarsening a graph and refining on the way back, with no Spark. */
package dev.spectrim.multilevel;
