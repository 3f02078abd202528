import type { StartThread } from "./steps";

export function browserThreads(script: string): StartThread {
  return (onReport, onError) => {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<string>) => onReport(data);
    worker.onerror = ({ message }) => onError(message || "its worker could not be loaded");
    return worker;
  };
}
