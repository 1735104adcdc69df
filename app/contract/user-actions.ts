export const USER_ACTIONS_CALLS = {};

export type UserActionsResults = Record<never, never>;

export type UserActionsParts = Record<never, never>;

export type UserActionsEvents = Record<never, never>;
