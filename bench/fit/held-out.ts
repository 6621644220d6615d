/** No setting is fitted on these stereo scenes, so they show whether the settings carry over. */
export const HELD_OUT = ["Piano", "Playroom", "Teddy"];
